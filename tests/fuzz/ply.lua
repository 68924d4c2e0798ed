require("clouds").write_samples "ply"

return { "ply/*.ply" }
