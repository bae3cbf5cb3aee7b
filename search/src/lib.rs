//! Search strategies for constant-weight codes. Pure: no I/O, no threads, no clock.
