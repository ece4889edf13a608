package io.crosspatch.mcptt.wire;

import io.crosspatch.transport.MalformedException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/** Just enough of an XML tree for SIP bodies. Reading resolves nothing outside the text and is bounded in size. */
record XmlElement(String namespace, String name, List<Attribute> attributes, String text, List<XmlElement> children) {
    private static final int MAX_DEPTH = 32;
    // A list of members that fills a whole SIP message stays under both.
    private static final int MAX_ELEMENTS = 10_000;
    private static final int MAX_CHARACTERS = 1 << 18;

    record Attribute(String name, String value) {}

    static XmlElement leaf(String namespace, String name, String text) {
        return new XmlElement(namespace, name, List.of(), text, List.of());
    }

    static XmlElement branch(String namespace, String name, List<Attribute> attributes, List<XmlElement> children) {
        return new XmlElement(namespace, name, attributes, "", children);
    }

    /** Reads a document whose root must be the one named. */
    static XmlElement parse(String document, String namespace, String name) throws MalformedException {
        if (document.length() > MAX_CHARACTERS) {
            throw new MalformedException(name + " body has more than " + MAX_CHARACTERS + " characters");
        }
        // Checked here because the JDK's parser scans a DTD even when told not to support one.
        if (document.contains("<!DOCTYPE")) {
            throw new MalformedException(name + " body has a DTD, which is not allowed");
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            String unmarked = document.startsWith("\ufeff") ? document.substring(1) : document;
            XMLStreamReader in = factory.createXMLStreamReader(new StringReader(unmarked.trim()));
            in.nextTag();
            XmlElement root = new Reader(in).read(1);
            if (!root.is(namespace, name)) {
                throw new MalformedException("XML body's root is not " + name + " in the namespace " + namespace);
            }
            return root;
        } catch (XMLStreamException e) {
            String cause = String.valueOf(e.getMessage()).replaceAll("[\\s\\p{Cntrl}]+", " ");
            throw new MalformedException(name + " body is not well-formed XML: " + cause);
        }
    }

    /** An element in no namespace matches too: its sender forgot the declaration. */
    private boolean is(String wantedNamespace, String wantedName) {
        return name.equals(wantedName) && (namespace.isEmpty() || namespace.equals(wantedNamespace));
    }

    List<XmlElement> all(String childNamespace, String childName) {
        return children.stream()
                .filter(child -> child.is(childNamespace, childName))
                .toList();
    }

    @Nullable
    XmlElement first(String childNamespace, String childName) {
        List<XmlElement> found = all(childNamespace, childName);
        return found.isEmpty() ? null : found.get(0);
    }

    /** The text, whether it stands bare or in a wrapper such as {@code mcpttURI}. */
    String value() throws MalformedException {
        if ("Encrypted".equalsIgnoreCase(attribute("type"))) {
            throw new MalformedException(name + " is encrypted, and XML protection is not supported");
        }
        return children.isEmpty() ? text : children.get(0).value();
    }

    /** The elements of that name at any depth, in any namespace. What is inside one is not searched. */
    List<XmlElement> descendants(String wantedName) {
        return children.stream()
                .flatMap(child ->
                        child.name.equals(wantedName) ? Stream.of(child) : child.descendants(wantedName).stream())
                .toList();
    }

    @Nullable
    String attribute(String attributeName) {
        for (Attribute attribute : attributes) {
            if (attribute.name().equals(attributeName) && !attribute.value().isBlank()) {
                return attribute.value().strip();
            }
        }
        return null;
    }

    /** This element as a document, to be sent in UTF-8. */
    String document() {
        StringWriter document = new StringWriter();
        try {
            XMLStreamWriter out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(document);
            out.writeStartDocument("UTF-8", "1.0");
            write(out, "");
            out.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException("writing XML to memory failed", e);
        }
        return document.toString();
    }

    private void write(XMLStreamWriter out, String inheritedNamespace) throws XMLStreamException {
        out.writeStartElement(name);
        if (!namespace.equals(inheritedNamespace)) {
            out.writeDefaultNamespace(namespace);
        }
        for (Attribute attribute : attributes) {
            out.writeAttribute(attribute.name(), legal(attribute.value()));
        }
        out.writeCharacters(legal(text));
        for (XmlElement child : children) {
            child.write(out, namespace);
        }
        out.writeEndElement();
    }

    /** StAX escapes markup but lets through characters that XML cannot hold. Line breaks go too, as no value has one. */
    private static String legal(String value) {
        return value.replaceAll("[^\\x20-\\x{d7ff}\\x{e000}-\\x{fffd}\\x{10000}-\\x{10ffff}]", "\ufffd");
    }

    private static final class Reader {
        private final XMLStreamReader in;
        private int elements;

        Reader(XMLStreamReader in) {
            this.in = in;
        }

        XmlElement read(int depth) throws XMLStreamException, MalformedException {
            if (depth > MAX_DEPTH) {
                throw new MalformedException("XML body is nested more than " + MAX_DEPTH + " deep");
            }
            if (++elements > MAX_ELEMENTS) {
                throw new MalformedException("XML body has more than " + MAX_ELEMENTS + " elements");
            }
            String namespace = Objects.requireNonNullElse(in.getNamespaceURI(), "");
            String name = in.getLocalName();
            List<Attribute> attributes = new ArrayList<>();
            for (int i = 0; i < in.getAttributeCount(); i++) {
                attributes.add(new Attribute(in.getAttributeLocalName(i), in.getAttributeValue(i)));
            }
            StringBuilder text = new StringBuilder();
            List<XmlElement> children = new ArrayList<>();
            for (int event = in.next(); event != XMLStreamConstants.END_ELEMENT; event = in.next()) {
                if (event == XMLStreamConstants.START_ELEMENT) {
                    children.add(read(depth + 1));
                } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                    text.append(in.getText());
                }
            }
            return new XmlElement(namespace, name, attributes, text.toString().strip(), children);
        }
    }
}
