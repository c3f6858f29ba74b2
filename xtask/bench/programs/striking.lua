local numbers, primes = {}, {}
for n = 2, 20000 do numbers[#numbers + 1] = n end
while #numbers > 0 do
  local prime, left = numbers[1], {}
  primes[#primes + 1] = prime
  for i = 2, #numbers do
    if numbers[i] % prime ~= 0 then left[#left + 1] = numbers[i] end
  end
  numbers = left
end
print(#primes)
