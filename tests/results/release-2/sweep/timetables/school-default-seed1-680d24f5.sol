Logic Big 0 0
Logic Big 1 0
Prevention Small 1 1
Optics Big 1 1
Optics Big 1 2
