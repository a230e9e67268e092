from depot.workshop.models.clearances import Clearance
from depot.workshop.models.job_reports import JobReport
from depot.workshop.models.kept_dates import KeptDates
from depot.workshop.models.orders import OrderJob, WorkOrder
from depot.workshop.models.trials import Trial, TrialSchedule, TrialVehicle

__all__ = [
    "Clearance",
    "JobReport",
    "KeptDates",
    "OrderJob",
    "Trial",
    "TrialSchedule",
    "TrialVehicle",
    "WorkOrder",
]
