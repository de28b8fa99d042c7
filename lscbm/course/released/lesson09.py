"""What only copies of lesson 9 from earlier releases use."""
