"""Times emnet's drawn models against finite element programs at the same accuracy. scripts/benchmark runs it."""
