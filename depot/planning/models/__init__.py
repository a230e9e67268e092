from depot.planning.models.clearances import Clearance
from depot.planning.models.kept_dates import KeptDates
from depot.planning.models.orders import OrderJob, WorkOrder

__all__ = ["Clearance", "KeptDates", "OrderJob", "WorkOrder"]
