-- The least that a turtle must do: it keeps each line in a flat table.
local x, y, heading, color, is_down = 0.0, 0.0, 0.0, 0, true
local lines, count = {}, 0
local sin, cos, rad = math.sin, math.cos, math.rad
local function forward(distance)
  local angle = rad(heading)
  local to_x, to_y = x + distance * sin(angle), y + distance * cos(angle)
  if is_down then
    lines[count + 1], lines[count + 2], lines[count + 3], lines[count + 4], lines[count + 5] = x, y, to_x, to_y, color
    count = count + 5
  end
  x, y = to_x, to_y
end
local function tree(size, level)
  if level == 0 then return end
  color = 1 + level % 7
  forward(size)
  heading = heading - 25
  tree(size * 0.7, level - 1)
  heading = heading + 55
  tree(size * 0.8, level - 1)
  heading = heading - 30
  is_down = false
  forward(-size)
  is_down = true
end
tree(100, 19)
