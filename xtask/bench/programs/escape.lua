local function stays(a, b)
  local x, y = 0.0, 0.0
  for _ = 1, 100 do
    x, y = x * x - y * y + a, 2 * x * y + b
    if x * x + y * y > 4 then return false end
  end
  return true
end
local inside = 0
for row = 0, 299 do
  for column = 0, 299 do
    if stays(column / 100 - 2, row / 100 - 1.5) then inside = inside + 1 end
  end
end
print(inside)
