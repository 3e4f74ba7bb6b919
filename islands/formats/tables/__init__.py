"""Problems and timetables as a timetabling office keeps them: CSV files or a workbook."""
