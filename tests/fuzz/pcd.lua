require("clouds").write_samples "pcd"

return { "pcd/Example.pcd" }
