local function neighbours(grid, row, column)
  local alive = -grid[row + 1][column + 1]
  for r = row - 1, row + 1 do
    for c = column - 1, column + 1 do alive = alive + grid[r % 30 + 1][c % 30 + 1] end
  end
  return alive
end

local function next_grid(grid)
  local next = {}
  for row = 0, 29 do
    next[row + 1] = {}
    for column = 0, 29 do
      local alive = neighbours(grid, row, column)
      next[row + 1][column + 1] = (alive == 3 or alive == 2 and grid[row + 1][column + 1] == 1) and 1 or 0
    end
  end
  return next
end

local grid = {}
for row = 0, 29 do
  grid[row + 1] = {}
  for column = 0, 29 do grid[row + 1][column + 1] = (row * 7 + column * column) % 5 == 1 and 1 or 0 end
end
for _ = 1, 100 do grid = next_grid(grid) end
local total = 0
for _, row in ipairs(grid) do for _, cell in ipairs(row) do total = total + cell end end
print(total)
