package io.crosspatch.control.access;

import io.crosspatch.core.config.Section;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.util.encoders.DecoderException;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;

/** The PEM files with which the console and the API are served. */
public record TlsFiles(Path certificate, Path key) {
    static final String KEY = "tls";
    private static final String CERTIFICATE = "certificate";
    private static final String PRIVATE_KEY = "key";
    private static final Duration NOTICE = Duration.ofDays(14);
    private static final int LARGEST_FILE = 1 << 20;

    /** Why one of the files will not do. It holds nothing of the key. */
    public static final class Unusable extends Exception {
        private static final long serialVersionUID = 1L;

        private final String setting;
        private final String fix;

        Unusable(String setting, String cause, String fix) {
            super(cause);
            this.setting = setting;
            this.fix = fix;
        }

        String setting() {
            return setting;
        }

        public String fix() {
            return fix;
        }
    }

    static TlsFiles read(Section tls) {
        TlsFiles files = new TlsFiles(
                Path.of(tls.required(tls.file(CERTIFICATE, "console.pem"))),
                Path.of(tls.required(tls.file(PRIVATE_KEY, "console.key"))));
        tls.rejectUnknownKeys();
        return files;
    }

    /** The first in the file, which is the gateway's own. */
    public static X509Certificate certificateIn(Path file) throws Unusable {
        String fix = "give a PEM file with the gateway's certificate, and then those that issued it";
        PemObject first = blocks(CERTIFICATE, file, CERTIFICATE).stream()
                .findFirst()
                .orElseThrow(() -> new Unusable(CERTIFICATE, file + " holds no certificate in PEM", fix));
        try {
            return (X509Certificate) CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(first.getContent()));
        } catch (GeneralSecurityException e) {
            throw new Unusable(CERTIFICATE, "the certificate in " + file + " is damaged", fix);
        }
    }

    /** Gives the certificate, having proved that the key is its own. */
    public X509Certificate open() throws Unusable {
        X509Certificate own = certificateIn(certificate);
        String algorithm = own.getPublicKey().getAlgorithm();
        if (!List.of("RSA", "EC").contains(algorithm)) {
            throw new Unusable(
                    CERTIFICATE, certificate + " is for a key of type " + algorithm, "use an RSA or EC certificate");
        }
        PemObject block = blocks(PRIVATE_KEY, key, "private key").stream()
                .findFirst()
                .orElseThrow(() -> new Unusable(
                        PRIVATE_KEY, key + " holds no private key in PEM", "give the file of the certificate's key"));
        if (block.getType().startsWith("ENCRYPTED") || !block.getHeaders().isEmpty()) {
            throw new Unusable(
                    PRIVATE_KEY,
                    "the key in " + key + " has a passphrase",
                    "remove it with 'openssl pkey', and let only the gateway's user read the file");
        }
        if (!belongsTo(own, block)) {
            throw new Unusable(
                    PRIVATE_KEY,
                    "the key in " + key + " is not that of the first certificate in " + certificate,
                    "give the matching pair, with the gateway's own certificate first");
        }
        return own;
    }

    /** What will soon keep browsers away, or already does. */
    public Optional<String> trouble(Instant now) {
        try {
            X509Certificate own = open();
            Instant end = own.getNotAfter().toInstant();
            Instant start = own.getNotBefore().toInstant();
            if (now.isBefore(start)) {
                return Optional.of("The certificate " + certificate + " is not valid until " + start);
            }
            return now.plus(NOTICE).isBefore(end)
                    ? Optional.empty()
                    : Optional.of("The certificate " + certificate
                            + (now.isAfter(end) ? " expired at " : " expires at ") + end);
        } catch (Unusable e) {
            return Optional.of("The gateway could not start again: " + e.getMessage());
        }
    }

    private static boolean belongsTo(X509Certificate own, PemObject block) {
        try {
            // The older forms leave out the algorithm, and the certificate has it.
            byte[] pkcs8 = block.getType().equals("PRIVATE KEY")
                    ? block.getContent()
                    : new PrivateKeyInfo(
                                    SubjectPublicKeyInfo.getInstance(
                                                    own.getPublicKey().getEncoded())
                                            .getAlgorithm(),
                                    ASN1Primitive.fromByteArray(block.getContent()))
                            .getEncoded();
            String algorithm = own.getPublicKey().getAlgorithm();
            Signature trial = Signature.getInstance(algorithm.equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
            trial.initSign(KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(pkcs8)));
            byte[] signature = trial.sign();
            trial.initVerify(own.getPublicKey());
            return trial.verify(signature);
        } catch (GeneralSecurityException | IOException e) {
            return false;
        }
    }

    private static List<PemObject> blocks(String setting, Path file, String kind) throws Unusable {
        try (InputStream in = Files.newInputStream(file)) {
            String text = new String(in.readNBytes(LARGEST_FILE), StandardCharsets.UTF_8).replace("\uFEFF", "");
            PemReader reader = new PemReader(new StringReader(text));
            List<PemObject> blocks = new ArrayList<>();
            for (PemObject block = reader.readPemObject(); block != null; block = reader.readPemObject()) {
                if (block.getType().endsWith(kind.toUpperCase(Locale.ROOT))) {
                    blocks.add(block);
                }
            }
            return blocks;
        } catch (NoSuchFileException e) {
            throw new Unusable(setting, file + " does not exist", "correct the path");
        } catch (AccessDeniedException e) {
            throw new Unusable(setting, file + " may not be read", "give it to the user who runs the gateway");
        } catch (IOException | DecoderException e) {
            throw new Unusable(setting, file + " cannot be read as PEM", "copy the whole file again");
        }
    }
}
