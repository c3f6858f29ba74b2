for text in ['a,, b,c ', 'é,, b,λ ', 'ab, ' * 20 + 'λ,,']:
    print(text.split(',')[-3:], text.split(', ', 1)[0], text.split(None, 1)[0], text.rsplit(',', 1)[1:], end=' ')
    print(text.count(','), text.count(',,'), text.count(''), text.find(',', 2), text.rfind(',', 0, -3), ',,' in text)
    print(text.replace('', '-', 2)[:5], text.replace(',', '')[-4:], text.partition(',,')[2], text.strip('a ')[:2], text[1:3])
print(repr('-' * 70 + '') == repr('-'.center(70, '-')), 'é'.rjust(30, 'λ')[-3:], '-7'.zfill(5), f'{-255:#06x} {5:b} {2.5:.0f}')
