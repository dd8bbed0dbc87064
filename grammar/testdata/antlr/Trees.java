// Trees prints what ANTLR's own interpreter makes of some inputs, for the tests to compare with.
// Each line of its input has a grammar file, a start rule and input files, with tabs between.
// For each of those it prints a line: the tree, or "rejected".
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.tool.*;

public class Trees {
    public static void main(String[] args) throws IOException {
        PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = in.readLine()) != null; ) {
            String[] fields = line.split("\t");
            Path file = Path.of(fields[0]), scratch = Files.createTempDirectory("trees");
            Tool tool = new Tool(new String[] {"-encoding", "UTF-8", "-o", scratch.toString(), "-Xexact-output-dir", "-lib", file.getParent().toString()});
            Grammar parser = null, lexer = null;
            try {
                var root = tool.parseGrammar(file.toString());
                String vocabulary = root.getOptionString("tokenVocab");
                parser = tool.createGrammar(root);
                parser.fileName = file.toString();
                if (parser.isParser()) {
                    lexer = tool.loadGrammar(file.resolveSibling(vocabulary + ".g4").toString());
                    parser.importVocab(lexer);
                    root.getOptions().remove("tokenVocab");
                }
                tool.process(parser, false);
                lexer = lexer != null ? lexer : parser;
            } catch (RuntimeException e) {
                lexer = null;
            }
            for (int i = 2; i < fields.length; i++) {
                out.println(lexer == null || tool.getNumErrors() > 0 ? "no grammar" : tree(lexer, parser, fields[1], fields[i]));
            }
            Files.delete(scratch);
        }
    }

    static String tree(Grammar lexerGrammar, Grammar grammar, String start, String file) throws IOException {
        BaseErrorListener refuse = new BaseErrorListener() {
            public void syntaxError(Recognizer<?, ?> r, Object symbol, int line, int column, String message, RecognitionException e) {
                throw new IllegalStateException(message);
            }
        };
        try {
            Lexer lexer = lexerGrammar.createLexerInterpreter(CharStreams.fromFileName(file));
            lexer.removeErrorListeners();
            lexer.addErrorListener(refuse);
            CommonTokenStream tokens = new CommonTokenStream(lexer);
            ParserInterpreter parser = grammar.createParserInterpreter(tokens);
            parser.removeErrorListeners();
            parser.addErrorListener(refuse);
            parser.getInterpreter().setPredictionMode(PredictionMode.LL);
            String tree = parser.parse(grammar.getRule(start).index).toStringTree(parser);
            return tokens.LA(1) == Token.EOF ? tree : "rejected";
        } catch (RuntimeException | StackOverflowError e) {
            return "rejected";
        }
    }
}
