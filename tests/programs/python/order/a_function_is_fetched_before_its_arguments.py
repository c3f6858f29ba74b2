print(abs((abs := -3)), abs)
