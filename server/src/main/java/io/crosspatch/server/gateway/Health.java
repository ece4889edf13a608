package io.crosspatch.server.gateway;

import io.crosspatch.core.fault.Status;
import io.smallrye.health.api.HealthGroup;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** The health checks. A peer that is away is no reason to restart the gateway, so it fails only the group "legs". */
@Singleton
class Health {
    private final InService service;

    Health(InService service) {
        this.service = service;
    }

    @Produces
    @Singleton
    @Readiness
    HealthCheck listening() {
        return () -> HealthCheckResponse.named("gateway")
                .status(service.running().isPresent())
                .build();
    }

    @Produces
    @Singleton
    @HealthGroup("legs")
    HealthCheck legs() {
        return () -> {
            Map<String, Status> links = new LinkedHashMap<>();
            service.running().ifPresent(gateway -> {
                gateway.systems().forEach((system, status) -> links.put(system.toString(), status.get()));
                gateway.legs().forEach((leg, status) -> links.put(leg.toString(), status.get()));
            });
            HealthCheckResponseBuilder response = HealthCheckResponse.named("legs")
                    .status(!links.isEmpty() && links.values().stream().allMatch(Status::up));
            links.forEach(
                    (name, status) -> response.withData(name, (status.up() ? "up: " : "down: ") + status.detail()));
            return response.build();
        };
    }
}
