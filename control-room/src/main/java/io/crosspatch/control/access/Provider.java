package io.crosspatch.control.access;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** An OIDC provider as it describes itself, and the checks on what it signs. */
record Provider(OIDCProviderMetadata metadata, JWSKeySelector<SecurityContext> keys) {
    static final int TIMEOUT_MS = 10_000;
    private static final int LARGEST_KEY_SET = 256 * 1024;
    /** Programs' tokens are still checked with the last keys that were fetched, for this long. */
    private static final long OUTAGE_MS = TimeUnit.HOURS.toMillis(12);

    static Provider discover(String issuer) throws IOException, GeneralException {
        OIDCProviderMetadata metadata = OIDCProviderMetadata.resolve(new Issuer(issuer), TIMEOUT_MS, TIMEOUT_MS);
        if (!Stream.of(metadata.getAuthorizationEndpointURI(), metadata.getTokenEndpointURI(), metadata.getJWKSetURI())
                .allMatch(uri -> uri != null && OidcSettings.isProtected(uri))) {
            throw new GeneralException("it does not give https addresses for logins, tokens and keys");
        }
        JWKSource<SecurityContext> source = JWKSourceBuilder.<SecurityContext>create(
                        metadata.getJWKSetURI().toURL(),
                        new DefaultResourceRetriever(TIMEOUT_MS, TIMEOUT_MS, LARGEST_KEY_SET))
                .refreshAheadCache(false)
                .outageTolerant(OUTAGE_MS)
                .build();
        Set<JWSAlgorithm> withPublicKeys = new HashSet<>(JWSAlgorithm.Family.RSA);
        withPublicKeys.addAll(JWSAlgorithm.Family.EC);
        return new Provider(metadata, new JWSVerificationKeySelector<>(withPublicKeys, source));
    }

    IDTokenValidator idTokens(String clientId) {
        return new IDTokenValidator(metadata.getIssuer(), new ClientID(clientId), keys, null);
    }

    DefaultJWTProcessor<SecurityContext> accessTokens(String audience) {
        DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
        processor.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(
                JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), new JOSEObjectType("application/at+jwt"), null));
        processor.setJWSKeySelector(keys);
        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                audience,
                new JWTClaimsSet.Builder()
                        .issuer(metadata.getIssuer().getValue())
                        .build(),
                Set.of("sub", "exp")));
        return processor;
    }
}
