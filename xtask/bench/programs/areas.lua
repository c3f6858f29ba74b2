local function slice(curve, width, x)
  return width * curve(x)
end

local function area(curve, slices)
  local width, total = 1 / slices, 0
  for i = 1, slices do total = total + slice(curve, width, i * width) end
  return total
end

local function cube(x) return x * x * x end

local all = area(function(x) return x * x end, 300000) + area(cube, 300000) + area(function(x) return 1 - x end, 300000)
print(math.floor(1000 * all + 0.5))
