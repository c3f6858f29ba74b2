local row = {1}
for _ = 1, 1800 do
  local below = {}
  for i = 1, #row + 1 do below[i] = ((row[i - 1] or 0) + (row[i] or 0)) % 1000 end
  row = below
end
print(row[500])
