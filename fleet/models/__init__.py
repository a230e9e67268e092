from fleet.models.absences import Absence
from fleet.models.alerts import Alert, AlertRule, AlertTally
from fleet.models.catalogue import EquipmentType, Fitment, Parameter, Vehicle, VehicleModel
from fleet.models.changes import Change, ChangeItem
from fleet.models.depot import Depot, Record
from fleet.models.former_names import FormerName
from fleet.models.holds import Hold
from fleet.models.logs import Incident, OdometerReading, Reading, Service
from fleet.models.mappings import SavedMapping
from fleet.models.packages import Package
from fleet.models.shifts import Crew, Shift
from fleet.models.uploads import UploadPart

__all__ = [
    "Absence",
    "Alert",
    "AlertRule",
    "AlertTally",
    "Change",
    "ChangeItem",
    "Crew",
    "Depot",
    "EquipmentType",
    "Fitment",
    "FormerName",
    "Hold",
    "Incident",
    "OdometerReading",
    "Package",
    "Parameter",
    "Reading",
    "Record",
    "SavedMapping",
    "Service",
    "Shift",
    "UploadPart",
    "Vehicle",
    "VehicleModel",
]
