require("clouds").write_samples "asc"
