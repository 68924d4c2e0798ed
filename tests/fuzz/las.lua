require("clouds").write_samples "las"

return { "las/*.las", "las/synthetic/*.las" }
