from depot.planning.models.clearances import Clearance
from depot.planning.models.orders import OrderJob, WorkOrder

__all__ = ["Clearance", "OrderJob", "WorkOrder"]
