require("clouds").write_samples "csv"

return { "xyz/*_1.txt", "xyz/crlf*" }
