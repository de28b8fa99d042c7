"""What only copies of lesson 8 from earlier releases use."""
