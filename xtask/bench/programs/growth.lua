local function rewritten(old)
  local new = {}
  for letter in old:gmatch(".") do
    new[#new + 1] = letter == "F" and "F+G" or letter == "G" and "F-G" or letter
  end
  return table.concat(new)
end
local curve = "F"
for _ = 1, 19 do curve = rewritten(curve) end
print(#curve)
