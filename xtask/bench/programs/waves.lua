local function wave(angle)
  return math.sin(math.rad(angle)) * math.cos(math.rad(3 * angle)) + math.sqrt(angle)
end
local total = 0
for i = 1, 1000000 do total = total + wave(i / 7) end
print(math.floor(total + 0.5))
