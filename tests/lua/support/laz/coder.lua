-- LAZ's arithmetic encoder. Models are found by name, and begin afresh with each coder.
local coder = {}
coder.__index = coder

local WORD, LEAST_RANGE = 0xFFFFFFFF, 1 << 24

function coder.new()
  return setmetatable({ low = 0, range = WORD, bytes = {}, models = {} }, coder)
end

function coder:narrow(start, range)
  local low, bytes = self.low + start, self.bytes
  for i = low > WORD and #bytes or 0, 1, -1 do
    bytes[i] = (bytes[i] + 1) % 256
    if bytes[i] ~= 0 then break end
  end
  while range < LEAST_RANGE do
    bytes[#bytes + 1] = low >> 24 & 255
    low, range = low << 8, range << 8
  end
  self.low, self.range = low & WORD, range
end

local function share_out(model)
  local scale, below = (1 << 31) // model.total, 0
  for symbol = 0, model.size - 1 do
    model.starts[symbol], below = scale * below >> 16, below + model.counts[symbol]
  end
end

local function new_model(size)
  local model = { size = size, total = size, counts = {}, starts = {}, period = (size + 6) // 2, seen = 0 }
  for symbol = 0, size - 1 do model.counts[symbol] = 1 end
  share_out(model)
  return model
end

local function revise(model)
  model.total = model.total + model.seen
  if model.total > 1 << 15 then
    model.total = 0
    for symbol = 0, model.size - 1 do
      model.counts[symbol] = (model.counts[symbol] + 1) // 2
      model.total = model.total + model.counts[symbol]
    end
  end
  share_out(model)
  model.seen, model.period = 0, math.min(model.period * 5 // 4, (model.size + 6) * 8)
end

-- Returns the symbol.
function coder:symbol(name, size, symbol)
  local model = self.models[name] or new_model(size)
  self.models[name] = model
  local unit = self.range >> 15
  local start = model.starts[symbol] * unit
  self:narrow(start, (symbol == size - 1 and self.range or model.starts[symbol + 1] * unit) - start)
  model.counts[symbol], model.seen = model.counts[symbol] + 1, model.seen + 1
  if model.seen == model.period then revise(model) end
  return symbol
end

function coder:coin(name, bit)
  local coin = self.models[name] or { zeros = 1, total = 2, share = 4096, period = 4, seen = 0 }
  self.models[name] = coin
  local split = coin.share * (self.range >> 13)
  self:narrow(bit * split, bit == 0 and split or self.range - split)
  coin.zeros, coin.seen = coin.zeros + 1 - bit, coin.seen + 1
  if coin.seen < coin.period then return end
  coin.total = coin.total + coin.seen
  if coin.total > 1 << 13 then
    coin.zeros = (coin.zeros + 1) // 2
    coin.total = math.max((coin.total + 1) // 2, coin.zeros + 1)
  end
  coin.share, coin.seen = (1 << 31) // coin.total * coin.zeros >> 18, 0
  coin.period = math.min(coin.period * 5 // 4, 64)
end

function coder:bits(count, value)
  if count > 19 then
    self:bits(16, value & 0xFFFF)
    return self:bits(count - 16, value >> 16)
  end
  local unit = self.range >> count
  self:narrow(value * unit, unit)
end

function coder.wrap(value, bits)
  local half = 1 << bits - 1
  return (value + half) % (2 * half) - half
end

-- Returns the correction's width.
function coder:correction(field, context, bits, value)
  value = coder.wrap(value, bits)
  local width, size = 0, value > 0 and value - 1 or -value
  while size >> width > 0 do width = width + 1 end
  self:symbol(field .. " width " .. context, bits + 1, width)
  if width == 0 then
    self:coin(field .. " 0", value)
  elseif width < 32 then
    local place, plain = value < 0 and value + (1 << width) - 1 or value - 1, math.max(width - 8, 0)
    self:symbol(field .. " " .. width, 1 << width - plain, place >> plain)
    if plain > 0 then self:bits(plain, place % (1 << plain)) end
  end
  return width
end

function coder:finish()
  local roomy = self.range > 2 * LEAST_RANGE
  self:narrow(roomy and LEAST_RANGE or LEAST_RANGE >> 1, LEAST_RANGE >> (roomy and 1 or 9))
  for i, byte in ipairs(self.bytes) do self.bytes[i] = string.char(byte) end
  return table.concat(self.bytes) .. (roomy and "\0\0\0" or "\0\0")
end

return coder
