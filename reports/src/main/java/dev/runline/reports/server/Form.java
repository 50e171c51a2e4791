package dev.runline.reports.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.javalin.http.Context;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Part;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;

/** A request's body, read into memory up to a limit. No part of it is ever written to a file. */
final class Form {
    private Form() {}

    static byte[] body(Context request, int limit) throws IOException {
        // A chunked body states no length beforehand. readNBytes would wait for more even after it has its count.
        var body = new ByteArrayOutputStream();
        byte[] buffer = new byte[1 << 16];
        InputStream in = request.bodyInputStream();
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            if (count > limit - body.size()) {
                throw tooLarge(limit);
            }
            body.write(buffer, 0, count);
        }
        return body.toByteArray();
    }

    static Map<String, byte[]> fields(Context request, int limit) throws IOException {
        var fields = new HashMap<String, byte[]>();
        if (request.isMultipartFormData()) {
            request.attribute(
                    "org.eclipse.jetty.multipartConfig", new MultipartConfigElement("", limit, limit, limit + 1));
            try {
                for (Part part : request.req().getParts()) {
                    fields.put(part.getName(), part.getInputStream().readAllBytes());
                }
            } catch (ServletException | IOException | RuntimeException e) {
                throw String.valueOf(e.getMessage()).contains("exceeds max")
                        ? tooLarge(limit)
                        : new Refusal(400, "the form is not valid multipart/form-data");
            }
            return fields;
        }
        // Latin-1 keeps each byte, so that the report's own encoding decides.
        for (String field : new String(body(request, limit), ISO_8859_1).split("&", 100)) {
            String[] parts = field.split("=", 2);
            if (parts.length == 2) {
                fields.put(parts[0], URLDecoder.decode(parts[1], ISO_8859_1).getBytes(ISO_8859_1));
            }
        }
        return fields;
    }

    static Refusal tooLarge(int limit) {
        return new Refusal(413, "the body is past the limit of " + limit + " bytes");
    }
}
