require("clouds").write_samples "tif"

return { "raster/terra*.tif", "raster/bcts*.tif" }
