sql: [../sql/tables.sql, ../sql/totals.sql]
jars: ../target/functions.jar
vars:
  BROKERS: kafka:9092
strict: true # What the real Kafka connector would refuse fails every test.

tests:
  - name: orders add up by minute and country
    given:
      orders: { file: orders.csv }
    expect:
      totals: |
        window_start,country,total
        2024-01-01 10:00:00,DE,13.5
        2024-01-01 10:00:00,NO,7
        2024-01-01 10:01:00,DE,2

  - name: each spelling of a country has one code
    given:
      orders:
        messages: |
          {"id": 1, "country": "Deutschland", "status": "paid", "ts": "2024-01-01 10:00:01"}
          {"id": 2, "country": " norge", "status": "paid", "ts": "2024-01-01 10:00:02"}
    expect:
      sales: | # A view, and only the columns that matter here.
        id,country
        1,DE
        2,NO

  - name: only a cancelled order is left out
    given:
      orders: |
        id,status,ts
        1,paid,2024-01-01 10:00:01
        2,cancelled,2024-01-01 10:00:02
        3,shipped,2024-01-01 10:00:03
    expect:
      sales: |
        id
        1
        3

  - name: an order may be five seconds late
    given:
      orders: |
        id,country,status,amount,ts
        1,DE,paid,1,2024-01-01 10:00:50
        2,DE,paid,2,2024-01-01 10:01:04
        3,DE,paid,4,2024-01-01 10:00:58
        4,DE,paid,8,2024-01-01 10:01:06
        5,DE,paid,16,2024-01-01 10:00:59
    expect:
      totals: |
        window_start,total
        2024-01-01 10:00:00,5
        2024-01-01 10:01:00,10

  - name: a minute stays open until a later order comes
    keepOpen: true
    given:
      orders: |
        id,country,status,amount,ts
        1,NO,paid,3,2024-01-01 10:00:10
    send:
      - table: orders
        values: { id: 2, country: NO, status: paid, amount: 4, ts: '2024-01-01 10:01:30' }
    expect:
      totals:
        changelog: |
          _kind,window_start,total
          +I,2024-01-01 10:00:00,3
