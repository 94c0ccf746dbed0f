"""Ways to count a model. Each says what a job would cost; `selection` picks one."""
