local function primes(limit)
  local crossed, found = {}, 0
  for i = 1, limit do crossed[i] = false end
  for i = 2, limit do
    if not crossed[i] then
      found = found + 1
      local multiple = i * i
      while multiple <= limit do
        crossed[multiple] = true
        multiple = multiple + i
      end
    end
  end
  return found
end
print(primes(2000000))
