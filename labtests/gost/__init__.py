"""Pure calculations: a journal goes in, a result comes out. No Django and no I/O."""
