"""What depots call the fields and their values. In each list the likelier name comes first."""

from fleet.records.names import PLACEHOLDERS

_VEHICLE = (
    "vehicle, vehicle number, vehicle no, vehicle id, vehicle nr, veh, veh no, fleet number, fleet no, "
    "fleet id, bus number, bus no, bus id, bus, tram number, tram no, tram, trolleybus, streetcar, "
    "car number, car no, car, unit number, unit no, asset number, asset no, asset id, asset, "
    "бортовой номер, бортовой, борт, борт номер, гаражный номер, гар номер, инвентарный номер, инв номер, "
    "номер тс, тс, транспортное средство, номер машины, машина, номер вагона, вагон, номер троллейбуса, "
    "троллейбус, трамвай, электробус, автобус, номер пс, подвижной состав, подвижная единица"
)
_EQUIPMENT = (
    "equipment, equipment code, equipment type, equipment name, component, component code, assembly, "
    "subsystem, system, part, оборудование, код оборудования, вид оборудования, тип оборудования, "
    "наименование оборудования, узел, агрегат, узел агрегат, система"
)
_NAME = "title, description, наименование, название, описание"

HEADERS = {
    "vehicle": _VEHICLE,
    "number": f"{_VEHICLE}, номер",
    "model": "vehicle model, make and model, модель, марка, марка модель, модель тс",
    "in_service_from": (
        "in service, in service date, in service since, entered service, entry into service, commissioned, "
        "commissioning date, дата ввода в эксплуатацию, ввод в эксплуатацию, в эксплуатации с, дата ввода, "
        "начало эксплуатации, год ввода в эксплуатацию"
    ),
    "retired_on": "retired, retirement, retirement date, withdrawn, дата списания, списан, списание",
    "equipment": f"{_EQUIPMENT}, fault code, defect code, failure code, код неисправности, код отказа",
    "code": "код, шифр, обозначение",
    "name": _NAME,
    "parent": "parent code, parent assembly, входит в, входит в состав, родитель",
    "group": "группа, группа обслуживания",
    "regulation_days": "regulation, inspection interval, interval, периодичность, регламент, интервал",
    "max_days": "max interval, maximum interval, максимальный интервал, предельный интервал",
    "inspection_minutes": "inspection time, время осмотра",
    "running_in_days": "running in, run in, приработка, период приработки",
    "failure_cost": "стоимость отказа, ущерб от отказа",
    "replacement_cost": "стоимость замены",
    "replacement_minutes": "replacement time, время замены",
    "quantity": "qty, count, количество, кол во",
    "date": (
        "date time, date and time, timestamp, report date, incident date, failure date, fault date, "
        "event date, service date, inspection date, reading date, date reported, occurred at, occurred, "
        "дата, дата и время, дата время, дата отказа, дата неисправности, дата события, дата осмотра, "
        "дата то, дата обслуживания, дата ремонта, дата замера, дата измерения, дата показания, "
        "open date, date opened, opened, opened on, job open date, order date, work order date, wo date, "
        "job date, work date, occurred on, date occurred, occurrence date, reported on, reported at, "
        "reported date, transaction date, breakdown date, date of breakdown, date of failure, start date, "
        "date in, дата заявки, дата открытия, дата наряда, дата схода, дата начала, "
        "when, day, день, month, месяц"
    ),
    "time": (
        "time of day, report time, incident time, event time, время, время отказа, время события, "
        "breakdown time, failure time, fault time, time reported, reported time, call time, open time, "
        "time opened, start time, time down, broke down, broke down at, off road time, reading time, "
        "время схода, время заявки, время начала, начало"
    ),
    "kind": (
        "incident kind, incident type, event type, type, вид, вид события, тип события, вид инцидента, "
        "тип инцидента, тип, событие"
    ),
    "position": "pos, позиция, номер позиции",
    "found_by": "found at, detected by, обнаружено, выявлено, где обнаружено, как обнаружено",
    "odometer": (
        "odometer reading, odo, meter reading, mileage, kilometrage, одометр, показание одометра, "
        "показания одометра, показания спидометра, спидометр, общий пробег, пробег, километраж, "
        "km, kilometres, kilometers, miles, км, current odometer, odometer value, odo reading, "
        "current mileage, current meter, current km, km reading, текущий пробег, показание спидометра"
    ),
    "downtime_minutes": "downtime, простой, время простоя, длительность простоя",
    "ended": (
        "end, end time, end date, end date time, ended at, time ended, finished, finish time, finish date, "
        "back in service, back on road, back on the road, on road time, on road date, up time, time up, "
        "returned to service, return to service, restored, restored at, restored time, restoration time, "
        "rectified time, rectified at, rectification time, time repaired, repaired at, fixed at, "
        "resolved at, resolved time, cleared at, time cleared, окончание, время окончания, дата окончания, "
        "окончание простоя, окончание ремонта, время устранения, дата устранения, возврат на линию, "
        "время возврата на линию, выход на линию, время выхода из ремонта"
    ),
    "repair_minutes": "repair time, время ремонта, длительность ремонта",
    "cause": "root cause, reason, причина, причина отказа",
    "remedy": "fix, устранение, способ устранения",
    "note": (
        "notes, comment, comments, remark, remarks, description, details, примечание, примечания, "
        "комментарий, описание, описание неисправности, заметка, job description, work description, "
        "fault description, defect description, problem description, problem, complaint, nature of defect, "
        "nature of breakdown, work performed, work done, short text, характер неисправности, описание работ"
    ),
    "action": (
        "service type, work type, type of work, work, service, действие, вид работ, вид работы, "
        "вид обслуживания, вид то, работа, операция, type, kind, вид, тип"
    ),
    "order": (
        "order no, order id, work order, work order id, work order no, work order number, wo, wo no, "
        "wo number, repair order, ro no, ro number, job no, job number, job card, job card no, наряд, "
        "номер наряда, заказ наряд, номер заказ наряда, номер заказа, номер заявки"
    ),
    "package": "package code, service package, service code, pm code, pm service, код то",
    "deferred": "отложено, отложен, отложенный дефект",
    "route": "route no, route number, маршрут, номер маршрута",
    "driver": "driver name, водитель, фио водителя",
    "done_by": "performed by, mechanic, technician, исполнитель, выполнил, слесарь",
    "serial": "serial no, s n, серийный номер, заводской номер, зав номер",
    "new_meter": "meter changed, meter replaced, новый счетчик, новый одометр, замена счетчика",
    "unit": "units, unit of measure, uom, единица, единица измерения, ед изм",
    "nominal": "номинал, номинальное значение, норма",
    "lower_limit": "lower, min, minimum, нижний предел, нижняя граница, минимум, мин",
    "upper_limit": "upper, max, maximum, верхний предел, верхняя граница, максимум, макс",
    "parameter": "parameter code, параметр, код параметра, показатель",
    "value": "reading, measurement, measured value, result, значение, показание, результат, замер",
}
# Names that mean a field in one kind of record only.
HEADERS_OF_KIND = {
    "models": {"name": "model, модель, марка", "type": "тип, тип тс"},
    "equipment": {
        "code": "equipment code, код оборудования",
        "name": "equipment name, equipment, наименование оборудования, оборудование, узел",
    },
    "parameters": {"code": "parameter code, код параметра, parameter, параметр"},
    "incidents": {"equipment": "code, код"},
    "alerts": {
        "code": (
            "fault code, error code, alert code, alarm code, trouble code, dtc, dtc code, spn fmi, error id, "
            "event code, diagnostic code, error, alert, alarm, код ошибки, код неисправности, ошибка"
        ),
        "vehicle": "machine id, machine",
        "date": "first seen, raised, raised at, active from, started, start date",
        "ended": "cleared, cleared on, last seen, inactive at, active until, сброшен, время сброса",
        "text": "description, fault description, message, note, details, описание, сообщение",
    },
    "holds": {"reason": "cause, note, notes, comment, remarks, примечание, основание"},
    "absences": {
        "from": (
            "from date, date from, start, start date, since, out of service, out of service from, date out, "
            "с, дата с, начало, дата начала"
        ),
        "until": (
            "to, to date, date to, till, through, end, end date, last day, по, дата по, до, окончание, "
            "дата окончания"
        ),
        "reason": "cause, note, notes, comment, remarks, примечание, основание",
    },
    "odometer": {
        "odometer": "reading, показание, показания",
        "hours": "engine hours, hour meter, hours meter, operating hours, run hours, моточасы, наработка ч",
    },
    "shifts": {
        "code": "shift, shift code, shift name, name, смена, название, наименование",
        "starts": "start, start time, begins, begin, from, time from, с, начало смены, время начала",
        "ends": (
            "end, end time, finish, to, until, time to, до, по, конец, конец смены, окончание, "
            "окончание смены, время окончания"
        ),
        "days": "weekdays, days of week, working days, дни недели, рабочие дни",
        "bays": (
            "pits, lifts, bays available, number of bays, number of pits, канавы, канав, постов, "
            "число постов, количество постов"
        ),
        "vehicles_needed": "vehicles, needed, vehicles required, peak, peak vehicles, pvr, выпуск, машин",
    },
    "crews": {
        "shift": "shift code, shift name, код смены",
        "trade": "craft, skill, role, profession, профессия, должность",
        "people": "staff, headcount, count, number, workers, crew size, человек, численность, количество",
    },
    "packages": {
        "code": "package, package code, service code, service, pm code, pm, вид то, вид обслуживания",
        "name": "service name, package name",
        "every_days": "every, interval, frequency, days, периодичность, интервал",
        "every_km": "every, frequency, distance, mileage, km, miles, периодичность, пробег, км",
        "every_hours": "every, interval, frequency, running hours, engine hours, периодичность, моточасы",
        "includes": "include, contains, supersedes, включает",
        "minutes": "labour, labor, labour time, labor time, duration, трудоемкость, норма времени",
        "people": "crew size, исполнителей",
        "tolerance_percent": "tolerance, допуск",
        "instructions": "checklist, tasks, перечень работ",
    },
}

WORDS = {
    "failure": "failures, breakdown, road call, roadcall, отказ, отказы, отказ на линии, сход, сход с линии",
    "fault": "faults, defect, неисправность, неисправности, дефект",
    "inspection": "check, осмотр, при осмотре, техосмотр, проверка, то, то 1, то 2, ео",
    "release": "at release, выпуск, на выпуске, при выпуске",
    "adjustment": "adjust, adjusted, регулировка",
    "repair": "repaired, ремонт",
    "replacement": "replace, replaced, замена",
    "removal": "remove, removed, снятие, демонтаж",
    "tram": "streetcar, трамвай",
    "trolleybus": "trolley bus, троллейбус",
    "electric_bus": "электробус",
}
YES = frozenset({"1", "1.0", "true", "t", "yes", "y", "x", "+", "✓", "да", "д", "х", "истина"})
NO = frozenset({"0", "0.0", "false", "f", "no", "n", "нет", "ложь"})
# What people put in a cell to say that it is empty.
NOTHING = PLACEHOLDERS

DATE_WORDS = frozenset({"date", "datetime", "dt", "timestamp", "дата"})
# These make it a date of something else than the record.
_OTHER_DATES = (
    "close closed end finish finished completed completion due next last previous planned scheduled print "
    "printed export exported modified updated purchase birth out закрытия окончания следующего выгрузки"
)
OTHER_DATE_WORDS = frozenset(_OTHER_DATES.split())
DATE_PARTS = {
    word: part
    for part, words in (
        ("day", "day, dd, day of month, день, число"),
        ("month", "month, mm, mon, месяц"),
        ("year", "year, yyyy, yr, год"),
    )
    for word in words.split(", ")
}
# Besides those of distance and time, which `numbers` has.
_UNITS = (
    "mm cm m v kv a ma ohm ohms mω kω ω mohm bar psi kpa mpa c f kg t l kw kwh db rpm pcs usd eur "
    "dd yy yyyy hh ss мм см в а ом мом ком бар атм мпа кг т л квт шт руб дд гг гггг чч"
)
UNITS = frozenset(_UNITS.split())

# Headers of a column that only counts the rows, and of one that may.
_ROW_NUMBERS = (
    "row, row no, row number, row id, rownum, index, line no, line number, sl no, sr no, s no, sno, seq, "
    "original row, номер п п, n п п, п п, номер пп, номер строки, строка, исходная строка"
)
ROW_NUMBERS = frozenset(_ROW_NUMBERS.split(", "))
NUMBERS = frozenset({"id", "no", "n", "nr", "num", "number", "s n", "serial no", "item", "objectid", "номер"})
# The headers of earlier versions' exports, whose cells are taken as literally as today's.
FORMER_EXPORTS = frozenset(
    {
        "name type load_tonnes design_mileage",
        "number model in_service_from retired_on",
        "code name parent group regulation_days max_days inspection_minutes running_in_days failure_cost "
        "replacement_cost replacement_minutes safety_related life_law access_class access_minutes",
        "vehicle equipment date time kind id position found_by odometer downtime_minutes cause remedy note "
        "repair_minutes under_repair",
        "vehicle date time equipment position action serial odometer id downtime_minutes by_condition note",
        "vehicle date time odometer new_meter id confirmed",
        "code name parent group regulation_days max_days inspection_minutes running_in_days failure_cost "
        "replacement_cost replacement_minutes safety_related life_law access_class access_minutes inspected",
        "vehicle date time equipment position action serial odometer id downtime_minutes by_condition note "
        "order occurrence",
    }
)
