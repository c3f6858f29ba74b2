local side, reached, waiting, front = 400, {}, {}, 1

local function visit(x, y, steps)
  if x < 0 or y < 0 or x >= side or y >= side then return end
  local cell = x * side + y + 1
  if reached[cell] >= 0 then return end
  reached[cell] = steps
  waiting[#waiting + 1] = { x, y }
end

for cell = 1, side * side do reached[cell] = -1 end
visit(0, 0, 0)
while front <= #waiting do
  local x, y = waiting[front][1], waiting[front][2]
  front = front + 1
  local steps = 1 + reached[x * side + y + 1]
  visit(x + 1, y, steps)
  visit(x - 1, y, steps)
  visit(x, y + 1, steps)
  visit(x, y - 1, steps)
end
print(reached[side * side])
