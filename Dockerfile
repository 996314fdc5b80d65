FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY . .
# Installing also builds, which needs the development packages. Pruning must not build again.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/schema.graphql /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/prisma prisma
COPY --from=build /app/examples examples
COPY --from=build /app/docs/schemas docs/schemas
RUN chmod +x dist/cli/main.js \
  && ln -s /app/dist/cli/main.js /usr/local/bin/taktwerk \
  && install -d -o node -g node /data

# /data holds the embedded Postgres, which runs only without DATABASE_URL.
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000 TAKTWERK_WORKER_PORT=4000 TAKTWERK_DATA_DIR=/data
USER node
EXPOSE 4000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["taktwerk"]
CMD ["serve"]
