package dev.runline.cli.nightly;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import javax.net.ssl.SSLContext;

/** Adds STARTTLS, which GreenMail lacks, to an SMTP server. Nothing reaches that server but what came over TLS. */
final class StartTlsFront implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());

    StartTlsFront(SSLContext tls, int serverPort) throws IOException {
        inBackground(() -> {
            while (true) {
                Socket client = listener.accept();
                inBackground(() -> serve(client, tls, serverPort));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    private void serve(Socket client, SSLContext tls, int serverPort) throws IOException {
        try (client) {
            say(client, "220 front");
            for (String command = line(client); !command.equals("STARTTLS"); command = line(client)) {
                say(client, command.startsWith("EHLO") ? "250-front\r\n250 STARTTLS" : "530 STARTTLS first");
            }
            say(client, "220 go ahead");
            try (Socket secure = tls.getSocketFactory().createSocket(client, InputStream.nullInputStream(), true);
                    var server = new Socket(listener.getInetAddress(), serverPort)) {
                // The client has been greeted already.
                line(server);
                inBackground(() -> server.getInputStream().transferTo(secure.getOutputStream()));
                secure.getInputStream().transferTo(server.getOutputStream());
            }
        }
    }

    private static void say(Socket socket, String line) throws IOException {
        socket.getOutputStream().write((line + "\r\n").getBytes(US_ASCII));
    }

    /** Without a buffer, which could swallow the start of the handshake. */
    private static String line(Socket socket) throws IOException {
        var line = new StringBuilder();
        for (int c = socket.getInputStream().read();
                c != '\n';
                c = socket.getInputStream().read()) {
            if (c < 0) {
                throw new IOException("hung up");
            }
            line.append((char) c);
        }
        return line.toString().strip();
    }

    private interface Work {
        void run() throws IOException;
    }

    private static void inBackground(Work work) {
        var thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException closed) {
                // Each thread ends this way, and the client is the one to report it.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
