local arrivals = 0
local function shift(discs, source, target, spare)
  if discs == 0 then return end
  shift(discs - 1, source, spare, target)
  if target == "right" then arrivals = arrivals + 1 end
  shift(discs - 1, spare, target, source)
end
shift(20, "left", "right", "middle")
print(arrivals)
