require("check").write("tile.missing", "wend missing tile 1\n-105606630 39700352 -105595955 39708598\n")
