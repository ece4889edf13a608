package io.crosspatch.control.store;

import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.AgroalConnectionPoolConfiguration.ConnectionValidator;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.api.security.NamePrincipal;
import io.agroal.api.security.SimplePassword;
import java.sql.Driver;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;

/** Makes pools of connections, none of which keeps a caller waiting for long. */
final class Pool {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(15);
    private static final int VALIDATION_LIMIT_S = 5;

    private Pool() {}

    static AgroalDataSource of(
            int size,
            Class<? extends Driver> driver,
            String url,
            String user,
            String password,
            Map<String, String> properties)
            throws SQLException {
        return AgroalDataSource.from(new AgroalDataSourceConfigurationSupplier()
                .connectionPoolConfiguration(pool -> pool.maxSize(size)
                        .acquisitionTimeout(LONGEST_WAIT)
                        .validateOnBorrow(true)
                        .connectionValidator(ConnectionValidator.defaultValidatorWithTimeout(VALIDATION_LIMIT_S))
                        .connectionFactoryConfiguration(factory -> {
                            properties.forEach(factory::jdbcProperty);
                            return factory.jdbcUrl(url)
                                    .connectionProviderClass(driver)
                                    .autoCommit(false)
                                    .principal(new NamePrincipal(user))
                                    .credential(new SimplePassword(password));
                        })));
    }
}
