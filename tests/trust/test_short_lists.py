from pandas.testing import assert_frame_equal

from lscbm.trust import short_lists


def test_the_stored_table_is_what_the_code_gives():
    stored = short_lists.stored()
    assert len(stored) == len(short_lists.GRID) * short_lists.TRIALS
    first = stored[stored["trial"] == 0].reset_index(drop=True)
    assert_frame_equal(short_lists.run(trials=1), first)


def test_false_alarms_stay_at_five_percent_where_chance_makes_modules():
    stored = short_lists.stored()
    assert short_lists.summary(stored).drop(columns="planted group").max().max() <= 0.05
    has_module = (
        stored.query("test == 'market'").groupby("stocks")["size"].agg(lambda s: s.gt(0).mean())
    )
    assert has_module.min() > 0.3


def test_a_planted_group_is_found_among_enough_other_stocks():
    power = short_lists.summary(short_lists.stored())["planted group"]
    assert power[["30, unequal", "10 and 2 volatile", "10 and 2 coins"]].min() > 0.7
