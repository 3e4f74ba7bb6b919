"""What makes the kernels fast and quick to compile. Nothing here knows about timetables."""
