"""The files of FET, the free timetabling program, in its official mode."""
