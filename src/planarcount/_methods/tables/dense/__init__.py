"""Dense tables: where most states occur, their values lie in flat arrays at the states' ranks. See native/dense/."""
