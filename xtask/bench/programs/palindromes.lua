local function mirrored(word)
  local result = ""
  for i = 1, #word do result = word:sub(i, i) .. result end
  return result
end

local is_vowel = {a = true, e = true, i = true, o = true, u = true}
local function vowels(word)
  if word == "" then return 0 end
  return (is_vowel[word:sub(1, 1)] and 1 or 0) + vowels(word:sub(2))
end

local total = 0
for _ = 1, 20000 do
  for _, word in ipairs({"level", "turtle", "rotator", "graphics"}) do
    if word == mirrored(word) then total = total + 1 end
    total = total + vowels(word)
  end
end
print(total)
