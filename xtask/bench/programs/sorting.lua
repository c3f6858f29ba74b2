local function sort(items)
  for next = 2, #items do
    local moving, at = items[next], next
    while at > 1 and items[at - 1] > moving do
      items[at] = items[at - 1]
      at = at - 1
    end
    items[at] = moving
  end
end
local numbers = {}
for i = 1, 3000 do numbers[i] = i * 7919 % 10007 end
sort(numbers)
print(numbers[1500])
