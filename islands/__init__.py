"""University course timetabling on an island model."""
