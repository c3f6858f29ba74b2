import time
from datetime import date, datetime, timedelta
moment = datetime(2024, 2, 28, 23, 5, 9) + timedelta(days=1, hours=2)
print(moment, repr(moment), moment.weekday(), f'{moment:%a %d %B %Y, %I:%M %p, day %j}', moment.date(), moment.time())
print(date(2000, 3, 1) - date(1999, 3, 1), date(2000, 1, 1) > date(1999, 12, 31), date(1, 1, 1).toordinal(), timedelta(seconds=-1))
print(datetime.strptime('09/Mar/21 7:30', '%d/%b/%y %H:%M'), date.fromisoformat('2020-05-06').isoweekday(), moment.replace(hour=0).isoformat())
print(time.gmtime(1e9)[:8], time.strftime('%F %T %%', time.gmtime(0)), time.asctime(time.gmtime(86400 * 365)), timedelta(1, 5) / 2)
print(type(datetime.now().second), len(time.localtime()), time.localtime().tm_year == date.today().year)
try: date(2023, 2, 29)
except ValueError as error: print(error)
