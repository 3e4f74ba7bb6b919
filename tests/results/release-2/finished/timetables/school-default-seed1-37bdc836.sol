Logic Big 0 0
Logic Big 1 1
Prevention Small 0 1
Optics Big 0 1
Optics Big 0 2
