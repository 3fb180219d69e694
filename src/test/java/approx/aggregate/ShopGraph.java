package approx.aggregate;

import approx.support.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/**
 * Customers with properties of many distributions, who know their neighbours by id and buy products by Zipf's law. One
 * product, which a fiftieth of the customers bought, is alone in its category. The tests of one JVM share it.
 */
final class ShopGraph {
    static final int CUSTOMERS = Integer.getInteger("approx.customers", 60_000);

    private static final int PRODUCTS = CUSTOMERS / 10;
    private static final int PER_TRANSACTION = 10_000;
    private static final RelationshipType BOUGHT = RelationshipType.withName("BOUGHT");
    private static final RelationshipType KNOWS = RelationshipType.withName("KNOWS");

    private static TestDatabase shared;

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<String> products = new ArrayList<>();
    private final List<String> customers = new ArrayList<>();

    private ShopGraph() {}

    static synchronized TestDatabase database() {
        if (shared == null) {
            shared = new TestDatabase();
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
            ShopGraph graph = new ShopGraph();
            create(PRODUCTS, graph::addProduct);
            create(CUSTOMERS, graph::addCustomer);
        }
        return shared;
    }

    private static void create(int nodes, Consumer<Transaction> one) {
        for (int done = 0; done < nodes; done += PER_TRANSACTION) {
            int more = Math.min(PER_TRANSACTION, nodes - done);
            shared.inTransaction(transaction -> {
                IntStream.range(0, more).forEach(index -> one.accept(transaction));
                return null;
            });
        }
    }

    private void addProduct(Transaction transaction) {
        Node product = transaction.createNode(Label.label("Product"));
        product.setProperty("name", "product " + products.size());
        product.setProperty("category", products.size() == PRODUCTS - 1 ? "alone" : "category " + products.size() % 5);
        product.setProperty("price", 5 + random.nextInt(96));
        products.add(product.getElementId());
    }

    private void addCustomer(Transaction transaction) {
        int number = customers.size();
        Node customer = transaction.createNode(Label.label("Customer"));
        customer.setProperty("number", number);
        customer.setProperty("tier", random.nextInt(4));
        customer.setProperty("age", 18 + random.nextInt(62));
        customer.setProperty("city", zipf(200));
        // Five towns of nearly one size, and smaller ones.
        customer.setProperty(
                "town",
                random.nextInt(10) < 7 ? (int) (5 * Math.pow(random.nextDouble(), 1.01)) : 5 + random.nextInt(9));
        customer.setProperty("balance", 100 * random.nextGaussian());
        customer.setProperty("pareto", Math.pow(1 - random.nextDouble(), -1 / 1.2));
        customer.setProperty("mildPareto", Math.pow(1 - random.nextDouble(), -1 / 4.0));
        customer.setProperty("logNormal", Math.exp(2 * random.nextGaussian()));
        customer.setProperty("mildLogNormal", Math.exp(0.7 * random.nextGaussian()));
        if (random.nextBoolean()) {
            customer.setProperty("rating", random.nextBoolean() ? (Object) (1 + random.nextInt(5)) : (Object) 2.5);
        }
        for (int bought = random.nextInt(4); bought > 0; bought--) {
            customer.createRelationshipTo(transaction.getNodeByElementId(products.get(zipf(PRODUCTS - 1))), BOUGHT);
        }
        if (number % 50 == 0) {
            customer.createRelationshipTo(transaction.getNodeByElementId(products.get(PRODUCTS - 1)), BOUGHT);
        }
        for (int back = 1; back <= Math.min(2, number); back++) {
            customer.createRelationshipTo(transaction.getNodeByElementId(customers.get(number - back)), KNOWS);
        }
        customers.add(customer.getElementId());
    }

    /** From 0, each with a chance of about 1 / (value + 1). */
    private int zipf(int values) {
        return (int) Math.pow(values + 1, random.nextDouble()) - 1;
    }
}
