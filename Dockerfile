FROM python:3.11-slim AS build
RUN python -m venv /opt/depot
ENV PATH=/opt/depot/bin:$PATH
WORKDIR /source
COPY requirements/runtime.txt requirements/
RUN pip install --no-cache-dir --no-deps -r requirements/runtime.txt
COPY . .
RUN pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
# A new volume takes its owner from the folder that it is mounted on.
RUN useradd --uid 10001 --create-home depot && install -d -o depot -g depot -m 700 /data
COPY --from=build /opt/depot /opt/depot
ENV PATH=/opt/depot/bin:$PATH DEPOT_HOME=/data OPENBLAS_NUM_THREADS=1 PYTHONUNBUFFERED=1
USER depot
WORKDIR /home/depot
VOLUME /data
EXPOSE 8000
CMD ["depot", "serve", "--host", "0.0.0.0"]
