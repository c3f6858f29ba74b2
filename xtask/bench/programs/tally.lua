local tally = {}
for i = 1, 400000 do
  local key = "k" .. i * i % 23
  tally[key] = (tally[key] or 0) + 1
end
print(tally.k4)
