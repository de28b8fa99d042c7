"""The one way from files to a network and its module, for every command and stored study."""
