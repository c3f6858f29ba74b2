local function entries(n, so_far)
  if n == 0 then return so_far end
  so_far[#so_far + 1] = n * 37 % 101
  return entries(n - 1, so_far)
end

local function rises(items)
  local found = 0
  for i = 2, #items do
    if items[i] > items[i - 1] then found = found + 1 end
  end
  return found
end

local total = 0
for _ = 1, 200 do total = total + rises(entries(2000, {})) end
print(total)
