local function map(f, list)
  local out = {}
  for i, x in ipairs(list) do out[i] = f(x) end
  return out
end
local function filter(keep, list)
  local out = {}
  for _, x in ipairs(list) do if keep(x) then out[#out + 1] = x end end
  return out
end
local function reduce(f, list)
  local result = list[1]
  for i = 2, #list do result = f(result, list[i]) end
  return result
end
local total = 0
for _ = 1, 300 do
  local numbers = {}
  for i = 1, 2000 do numbers[i] = i end
  local kept = filter(function(x) return x % 3 > 0 end, numbers)
  total = total + reduce(function(a, b) return a + b end, map(function(x) return x * x end, kept))
end
print(total)
