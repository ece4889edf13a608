package io.crosspatch.server.cli;

import io.crosspatch.control.access.TlsFiles;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedTrustManager;

/** Trusts one certificate and no other. The command line reaches its gateway by an address that it need not name. */
final class PinnedCertificate extends X509ExtendedTrustManager {
    private final Path file;
    private final Certificate expected;

    private PinnedCertificate(Path file, Certificate expected) {
        this.file = file;
        this.expected = expected;
    }

    static SSLContext trusting(Path file) throws IOException {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            Certificate first = TlsFiles.certificateIn(file);
            context.init(null, new TrustManager[] {new PinnedCertificate(file, first)}, null);
            return context;
        } catch (GeneralSecurityException | TlsFiles.Unusable e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
        if (!chain[0].equals(expected)) {
            throw new CertificateException(
                    "its certificate is not the one in " + file + "; it takes up a new one within a minute");
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        checkServerTrusted(chain, type);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        checkServerTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
        throw new CertificateException("the command line is no server");
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        checkClientTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        checkClientTrusted(chain, type);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}
