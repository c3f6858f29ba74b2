local function sorted(items)
  if #items < 2 then return items end
  local odd, even = {}, {}
  for i, item in ipairs(items) do
    local half = i % 2 == 1 and odd or even
    half[#half + 1] = item
  end
  local a, b, i, j, result = sorted(odd), sorted(even), 1, 1, {}
  while i <= #a or j <= #b do
    if j > #b or (i <= #a and a[i] < b[j]) then
      result[#result + 1], i = a[i], i + 1
    else
      result[#result + 1], j = b[j], j + 1
    end
  end
  return result
end

local numbers = {}
for i = 2000, 1, -1 do numbers[#numbers + 1] = i * 7919 % 10007 end
for _ = 1, 19 do sorted(numbers) end
print(sorted(numbers)[1000])
