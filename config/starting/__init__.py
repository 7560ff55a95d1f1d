"""The first hour: templates of equipment, and the example plant."""
