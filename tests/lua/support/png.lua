-- A PNG from rows of bytes, stored without compression.
local function crc(bytes)
  local sum = 0xFFFFFFFF
  for i = 1, #bytes do
    sum = sum ~ bytes:byte(i)
    for _ = 1, 8 do sum = sum >> 1 ~ (sum & 1) * 0xEDB88320 end
  end
  return sum ~ 0xFFFFFFFF
end

local function chunk(name, content)
  return (">I4"):pack(#content) .. name .. content .. (">I4"):pack(crc(name .. content))
end

return function(width, rows, depth, colour_type, palette)
  local pixels, low, high = "\0" .. table.concat(rows, "\0"), 1, 0
  for i = 1, #pixels do
    low = (low + pixels:byte(i)) % 65521
    high = (high + low) % 65521
  end
  local stream = "\x78\1\1" .. ("<I2I2"):pack(#pixels, #pixels ~ 0xFFFF) .. pixels .. (">I2I2"):pack(high, low)
  return "\x89PNG\r\n\x1A\n" .. chunk("IHDR", (">I4I4BBxxx"):pack(width, #rows, depth, colour_type))
    .. (palette and chunk("PLTE", palette) or "") .. chunk("IDAT", stream) .. chunk("IEND", "")
end
