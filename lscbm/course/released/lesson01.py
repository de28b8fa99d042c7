"""What only copies of lesson 1 from earlier releases use."""
