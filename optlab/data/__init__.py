"""Reading tables and LIBSVM files, and turning them into well-scaled problems."""
