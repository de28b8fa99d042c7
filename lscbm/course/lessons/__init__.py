"""What each notebook needs, in a folder of the notebook's name: checks, solutions and figures."""

# A lesson's place here is its number.
LESSONS = (
    "start_here",
    "network_construction",
    "balance_theory",
    "random_graph_theorems",
    "max_balance_core",
    "chinese_market",
    "exact_search",
    "your_own_data",
    "is_the_module_real",
    "other_markets",
    "money_decisions",
)
