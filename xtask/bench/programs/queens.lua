local function safe(column, placed, distance)
  if not placed then return true end
  local gap = column - placed[1]
  if gap == 0 or gap == distance or gap == -distance then return false end
  return safe(column, placed[2], distance + 1)
end
local function solutions(size, placed, row)
  if row == size then return 1 end
  local total = 0
  for column = 1, size do
    if safe(column, placed, 1) then total = total + solutions(size, {column, placed}, row + 1) end
  end
  return total
end
print(solutions(9, nil, 0))
