-- Tables, strings, closures, coroutines and errors, with output that depends on no address and no clock.
local words = {}
for i = 1, 100000 do
  words[i] = string.format("%x", i * 40503 % 65521):reverse()
end
table.sort(words)
print(words[1], words[50000], select(2, table.concat(words, " "):gsub("a%d+f", "")))

local squares = coroutine.wrap(function()
  for i = 1, math.maxinteger do coroutine.yield(i * i) end
end)
local sum, errors = 0, 0
for _ = 1, 200000 do
  local ok, value = pcall(function(n) return assert(n % 7 ~= 0) and n end, squares())
  if ok then sum = sum + value else errors = errors + 1 end
end
print(sum, errors)
