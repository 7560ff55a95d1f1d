"""What needs attention, and how maintenance has done."""
