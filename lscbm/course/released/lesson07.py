"""What only copies of lesson 7 from earlier releases use."""
