texts = [('aé─😀' * 9 + str(n))[n:] for n in range(6)]
for text in texts * 2:
    assert [text[at] for at in range(len(text))] == list(text) == [text[at - len(text)] for at in range(len(text))]
text = 'é' * 20
for letter in 'x─y':
    text += letter * 17
    print(len(text), text[19:22], text[-1], text[50:16:-16], text[::33], text.find('x', 21), text.count('─', 30, 40))
try: text[71]
except IndexError as error: print(error)
